// Package table reads inputs files and tables of runs as people save them, and
// writes CSV that is safe to open in a spreadsheet.
//
// A file may be CSV, TSV, aligned text or xlsx, in UTF-8, UTF-16 or
// Windows-1252, with decimal points or commas. Its form is found from its
// content, never from its name. Titles, comments, units, blank rows and
// repeated headers are passed over, and SALib's files are read as they are.
//
// A [Reading] says what became of each column and line. What could be read in
// two ways is an error or a warning that names the file, the line and the cause.
// The path "-" means standard input. docs/files.md gives the rules and the limits.
package table
