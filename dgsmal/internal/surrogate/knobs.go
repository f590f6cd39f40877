package surrogate

import (
	"os"
	"strconv"
)

func K(name string, def float64) float64 {
	if s := os.Getenv("K_" + name); s != "" {
		v, err := strconv.ParseFloat(s, 64)
		if err != nil {
			panic(err)
		}
		return v
	}
	return def
}
