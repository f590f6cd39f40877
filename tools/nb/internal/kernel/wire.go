package kernel

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strconv"
	"time"
)

const (
	protocolVersion = "5.3"
	delimiter       = "<IDS|MSG>"
)

type object = map[string]any

// A Connection is the file in which Jupyter tells a kernel where to listen.
type Connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

// ReadConnection reads a connection file. A kernel runs whatever it is sent,
// so it insists on signed messages.
func ReadConnection(path string) (*Connection, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var c Connection
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, fmt.Errorf("%s is not a connection file: %w", path, err)
	}
	switch {
	case c.Key == "" || c.Scheme != "hmac-sha256":
		return nil, fmt.Errorf("%s must have a key and the signature scheme hmac-sha256", path)
	case c.IP == "" || (c.Transport != "tcp" && c.Transport != "ipc"):
		return nil, fmt.Errorf("%s must have an address and the transport tcp or ipc", path)
	}
	return &c, nil
}

func (c *Connection) endpoint(port int) string {
	if c.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", c.IP, port)
	}
	return "tcp://" + net.JoinHostPort(c.IP, strconv.Itoa(port))
}

// A message is a request that has arrived.
type message struct {
	route   [][]byte // the frames that lead a reply back to the sender
	header  []byte
	kind    string
	content []byte
	aborted bool // it was waiting behind a cell that failed
}

// A signer packs and unpacks the messages of one session.
type signer struct {
	key     []byte
	session string
}

func (s signer) sign(parts [][]byte) []byte {
	mac := hmac.New(sha256.New, s.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// unpack reads the frames: route, delimiter, signature, header, parent's
// header, metadata, content.
func (s signer) unpack(frames [][]byte) (*message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, []byte(delimiter)) })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("frames are missing")
	}
	parts := frames[at+2 : at+6]
	if !hmac.Equal(frames[at+1], s.sign(parts)) {
		return nil, errors.New("the signature is wrong")
	}
	var header struct {
		Kind string `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &header); err != nil {
		return nil, err
	}
	return &message{route: frames[:at], header: parts[0], kind: header.Kind, content: parts[3]}, nil
}

// pack returns the frames of a message that follows from the parent header.
func (s signer) pack(route [][]byte, parent []byte, kind string, content object) ([][]byte, error) {
	header, headerErr := json.Marshal(object{
		"msg_id": rand.Text(), "msg_type": kind, "session": s.session, "username": "kernel",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion,
	})
	body, bodyErr := json.Marshal(content)
	parts := [][]byte{header, parent, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), s.sign(parts)}, parts), errors.Join(headerErr, bodyErr)
}
