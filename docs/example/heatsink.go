// Heatsink is a small simulator to try dgsmal on: how hot does a chip get under
// a fan-cooled heat sink? It takes the values of inputs.txt as arguments, in
// order, and prints a log line and then its result.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strconv"
)

// What is not in question, in SI units.
const (
	side          = 0.06    // of the square base
	baseThickness = 0.004   // under the fins
	fins          = 14      // straight, along the flow
	chipArea      = 0.00015 // in contact with the paste
	room          = 298.15  // the air and the walls

	airConductivity = 0.026
	airViscosity    = 1.6e-5 // kinematic
	airPrandtl      = 0.71
	stefanBoltzmann = 5.67e-8
)

type design struct {
	power, airSpeed, finHeight, finThickness, metalConductivity float64
	pasteThickness, pasteConductivity, emissivity               float64
}

// sinkResistance is in K/W, from base to room, at a given base temperature.
func (d design) sinkResistance(base float64) float64 {
	// Laminar flow along a flat plate: Nu = 0.664 Re^½ Pr^⅓.
	h := 0.664 * math.Sqrt(d.airSpeed*side/airViscosity) * math.Cbrt(airPrandtl) * airConductivity / side
	mL := d.finHeight * math.Sqrt(2*h/(d.metalConductivity*d.finThickness))
	wetted := side * (fins*2*d.finHeight*math.Tanh(mL)/mL + side - fins*d.finThickness)
	// Fins face each other, so only the outline radiates.
	outline := side * (side + 4*d.finHeight)
	radiation := d.emissivity * stefanBoltzmann * (base*base + room*room) * (base + room)
	return 1 / (h*wetted + radiation*outline)
}

// solve returns the temperatures of the base and the chip, in kelvin.
func (d design) solve() (base, chip float64, iterations int) {
	base = room
	for change := 1.0; math.Abs(change) > 1e-10; iterations++ {
		change = room + d.power*d.sinkResistance(base) - base
		base += change
	}
	paste := d.pasteThickness / (d.pasteConductivity * chipArea)
	metal := baseThickness / (d.metalConductivity * chipArea)
	return base, base + d.power*(paste+metal), iterations
}

func main() {
	log.SetFlags(0)
	var x [8]float64
	if len(os.Args) != 1+len(x) {
		log.Fatalf("heatsink: want %d numbers, got %d", len(x), len(os.Args)-1)
	}
	for i := range x {
		var err error
		if x[i], err = strconv.ParseFloat(os.Args[1+i], 64); err != nil {
			log.Fatalf("heatsink: %v", err)
		}
	}
	d := design{
		power: x[0], airSpeed: x[1], finHeight: x[2] * 1e-3, finThickness: x[3] * 1e-3, metalConductivity: x[4],
		pasteThickness: x[5] * 1e-6, pasteConductivity: x[6], emissivity: x[7],
	}
	base, chip, iterations := d.solve()
	fmt.Printf("converged in %d iterations; the base is at %.1f °C\n", iterations, base-273.15)
	fmt.Printf("{\"chip_temperature\": %v}\n", chip-273.15)
}
