// Package charset turns the bytes of users' files and logs into text.
package charset

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Head is how many of a file's first bytes [Wide] looks at.
const Head = 1024

// Wide recognises UTF-16 and UTF-32 by a byte-order mark, or by the zero bytes beside
// ASCII, and returns nil for anything else. The encoding keeps a mark as a character.
func Wide(data []byte) encoding.Encoding {
	for _, size := range []int{4, Head} { // the first letters, or else most of them
		head := data[:min(len(data), size)]
		var zeros [4]int // by place in a group of four bytes
		for i, b := range head {
			zeros[i%4] += 1 - int(min(b, 1))
		}
		groups, even, odd := len(head)/4, zeros[0]+zeros[2], zeros[1]+zeros[3]
		switch text := string(head); {
		case zeros[2]+zeros[3] == 2*groups && zeros[0] < groups:
			return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
		case zeros[0]+zeros[1] == 2*groups && zeros[3] < groups:
			return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
		case strings.HasPrefix(text, "\xff\xfe"), groups > 0 && odd > groups+even:
			return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
		case strings.HasPrefix(text, "\xfe\xff"), groups > 0 && even > groups+odd:
			return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
		}
	}
	return nil
}

var (
	terminalCode = regexp.MustCompile(`\x1b(\[[0-9;?]*[ -/]*[@-~]|\([A-Z])`)
	// unlikelyWestern matches what other code pages look like as Windows-1252.
	unlikelyWestern = regexp.MustCompile(`[^\x00-\x7f]{3}|\x{fffd}`)
)

// Decode returns a file, or a part of one, as UTF-8 with "\n" line ends, and without byte-order
// marks or a terminal's codes. wide is what [Wide] said of the file. A line that is not UTF-8 is
// taken for Windows-1252, as two programs may have written to one file; doubtful lists those
// that do not look the part.
func Decode(text string, wide encoding.Encoding) (decoded string, doubtful []int) {
	if wide != nil {
		text, _ = wide.NewDecoder().String(text) // it marks what it cannot read
	}
	for _, swap := range [][2]string{{"\ufeff", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}} {
		text = strings.ReplaceAll(text, swap[0], swap[1])
	}
	if !utf8.ValidString(text) {
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			var mixed bool
			if lines[i], mixed = decodeLine(line); lines[i] != line && (mixed || unlikelyWestern.MatchString(lines[i])) {
				doubtful = append(doubtful, i+1)
			}
		}
		text = strings.Join(lines, "\n")
	}
	if strings.Contains(text, "\x1b") {
		text = terminalCode.ReplaceAllString(text, "")
	}
	return strings.TrimRight(text, "\x1a"), doubtful // the end-of-file mark of DOS
}

// decodeLine keeps a line's UTF-8 if there is more of that than of stray bytes.
func decodeLine(line string) (decoded string, mixed bool) {
	valid := strings.ToValidUTF8(line, "")
	mixed = len(valid)-utf8.RuneCountInString(valid) >= len(line)-len(valid)
	var out strings.Builder
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		if size == 1 || !mixed {
			r, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		out.WriteRune(r)
		line = line[size:]
	}
	return out.String(), mixed
}
