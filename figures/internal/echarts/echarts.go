// Package echarts embeds dist/echarts.min.js of Apache ECharts 5.4.3, unchanged,
// which is the version that go-echarts v2.6.0 targets. LICENSE, NOTICE and
// LICENSE-d3 in this folder are its terms.
package echarts

import _ "embed"

// Library is the script.
//
//go:embed echarts.min.js
var Library string

// Notice and LicenseD3 must travel with every copy of Library.
var (
	//go:embed NOTICE
	Notice string
	//go:embed LICENSE-d3
	LicenseD3 string
)
