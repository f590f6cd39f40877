package dgsmal

import (
	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/surrogate"
)

var Draws, Research = &measure.Draws, &measure.Research

var kInit, kInitD = surrogate.K("init", 8), surrogate.K("initd", 0.5)
var kSamples, kRestarts = int(surrogate.K("samples", 256)), int(surrogate.K("restarts", 3))
var stepEffort = surrogate.Effort{Members: int(surrogate.K("sm", 8)), Sweeps: int(surrogate.K("sw", 20))}
var answerEffort = surrogate.Effort{Members: int(surrogate.K("am", 32)), Sweeps: int(surrogate.K("aw", 60))}
