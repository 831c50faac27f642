package amount

import "strings"

// The codes of ISO 4217, with some that were withdrawn of late, by the decimal places that CLDR gives them.
var currencies = [...]string{
	0: "AFN ALL BIF CLP COP DJF GNF HUF IDR IQD IRR ISK JPY KMF KPW KRW LAK LBP MGA MMK PKR PYG RWF SLL SOS " +
		"SYP UGX UYI VND VUV XAF XOF XPF YER",
	2: "AED AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF CHE " +
		"CHF CHW CNY COU CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD " +
		"HKD HNL HRK HTG ILS INR JMD KES KGS KHR KYD KZT LKR LRD LSL MAD MDL MKD MNT MOP MRU MUR MVR MWK MXN " +
		"MXV MYR MZN NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP " +
		"SLE SRD SSP STN SVC SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES WST XAD XAG XAU " +
		"XCD XCG XDR XPD XPT XSU XUA ZAR ZMW ZWG ZWL",
	3: "BHD JOD KWD LYD OMR TND",
	4: "CLF UYW",
}

// Places returns the number of decimal places of the currency with an upper-case code, such as EUR.
func Places(code string) (places int, isCurrency bool) {
	if len(code) != 3 || strings.Contains(code, " ") {
		return 0, false
	}
	for places, codes := range currencies {
		if strings.Contains(codes, code) {
			return places, true
		}
	}
	return 0, false
}
