package escape

// This file has the places that take the trusted types of Go's html/template.

// ForTrustedURL returns p for a URL, or a part of one, that is not checked. It is still escaped as any attribute is.
func (p Place) ForTrustedURL() Place {
	p.rules &^= anyScheme | refresh | parameter | urlTail | pathText | segments | oneSlash | afterHole |
		hostStart | hostPart | hostEnd
	return p
}

// ForTrustedStyle is like ForTrustedURL, for CSS in the attribute style.
func (p Place) ForTrustedStyle() Place {
	p.rules &^= styleValue | propertyStart
	return p
}

// TakesAttributes reports whether p is inside a tag, where the name of an attribute may stand.
func (p Place) TakesAttributes() bool { return p.has(attributeNamed) && !p.has(elementName|exclusive) }
