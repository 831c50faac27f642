package builtin

var numbers = []Func{
	{"abs", Number, nil, Number, Traits{}, "x without its sign."},
	{"sqrt", Number, nil, Number, Traits{}, "The square root."},
	{"exp", Number, nil, Number, Traits{}, "e to the power x."},
	{"ln", Number, nil, Number, Traits{}, "The natural logarithm."},
	{"log10", Number, nil, Number, Traits{}, "The logarithm to base 10."},
	{"sin", Number, nil, Number, Traits{}, "The sine of x radians."},
	{"cos", Number, nil, Number, Traits{}, "The cosine of x radians."},
	{"tan", Number, nil, Number, Traits{}, "The tangent of x radians."},
	{"pow", Number, []Param{required("y", Number)}, Number, Traits{}, "x to the power y."},
	{"min", Number, []Param{required("y", Number)}, Number, Traits{}, "The smaller of x and y."},
	{"max", Number, []Param{required("y", Number)}, Number, Traits{}, "The larger of x and y."},
	{"floor", Number, nil, Number, Traits{}, "The whole number at or below x, allowing for the fuzz."},
	{"ceil", Number, nil, Number, Traits{}, "The whole number at or above x, allowing for the fuzz."},
	{"mod", Number, []Param{required("y", Number)}, Number, Traits{Divides: true},
		"The remainder of x / y, with the sign of y, which must not be 0."},
	{"round", Number, []Param{optional("places", Number)}, Number, Traits{},
		"x rounded as it prints, halves away from zero, to -15 to 15 places (0 if left out)."},
	{"fixed", Number | String, []Param{required("places", Number), optional("thousands", String), optional("point", String)}, String, Traits{Text: Figure, OnDecimal: true},
		"x rounded and written with exactly 0 to 15 places, with the given marks between the thousands and before the decimals. A string that spells a decimal is rounded exactly, however long it is."},
}
