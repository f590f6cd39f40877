// Package journal keeps a study's folder: the append-only file of records, the
// history that they add up to, and the lock on both.
//
// A change is staged, which applies it to the history, and takes effect once it
// is written. One that cannot be written is undone.
//
// # The file
//
// journal.jsonl is UTF-8, with one JSON object a line. Each is synced to the disk before it takes effect.
// "n" counts the records, "time" dates them, and "crc" is the CRC-32 of the bytes before `,"crc"`.
//
//	event               other members   meaning
//	study               format, inputs  always first
//	settings            settings        the remembered flags, outputs, series and correlations; the last one holds
//	command             command         the arguments, where they were typed, the templates' SHA-256, the result file and the patterns
//	ask                 id, x           a point was handed to the user
//	start               id, x           a point was handed to the simulator; x only if it is new or rounded
//	interrupted, retry  id              it is to be run again
//	result              id, x, y        or "failure" in place of y; x only if it is new or changed
//
// In x a choice is its level's place, from 0, and in y a missing output is null. A result's "steps" holds all its
// series, as little-endian doubles in Base64: 11 bytes a step. With an axis, "curves" has each one's name, times and values, packed likewise.
//
// # Formats
//
//	1  none of the following
//	2  a whole number, a choice, a cut, a beta, gamma, Gumbel or exponential input, correlations or a series
//	3  an axis, an input that follows a table's values, a limit, or its own threshold
//
// Lines are only ever added, except that the first is rewritten when a study comes to need a higher
// format, so that an older version asks for a newer one.
//
// # Damage
//
// A last line that a crash cut short is moved to journal.jsonl.torn-N, and the study goes on. Any other damage is reported
// with its line, and nothing is written. A line without "crc" is taken as it stands, so that it can be mended by hand.
//
// Where locks hold only within one machine, as with Lustre's localflock, a command that finds the journal changed
// by another stops without writing, and can be repeated.
package journal
