package main

func Example() {
	main()
	// Output:
	// Hello Ann,
	//   2 x chair
	//   1 x table
	// will reach you on Monday 11 January.
}
