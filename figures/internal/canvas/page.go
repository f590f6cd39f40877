package canvas

// PrintWidth is the width of the text on a NeurIPS page, 5.5 inches, in points.
const PrintWidth = 396
