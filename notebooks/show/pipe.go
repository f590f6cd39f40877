package show

import (
	"cmp"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"
)

// A message is what GoNB reads from its pipe. Only the fields' names matter.
type message struct {
	Data      bundle
	Metadata  bundle
	DisplayID string
}

// A bundle holds content by MIME type. GoNB stops reading when two encoders
// describe the same type to it, so no type here may be one that gonbui sends.
type bundle map[string]any

// A commValue asks the kernel to confirm that it has read all before it, and
// comes back as that confirmation.
type commValue struct {
	Address string
	Request bool
	Value   any
}

const (
	commValueName = "github.com/janpfeifer/gonb/gonbui/protocol.CommValue" // a name on the wire, not an import
	syncAddress   = "#gonbui/sync"
	ackAddress    = "#gonbui/sync_ack"
	syncTimeout   = time.Minute
)

// A pipe is the connection to the kernel.
type pipe struct {
	encoder *gob.Encoder
	acks    chan any // nil if the kernel has no pipe back; closed when that ends
	syncs   int
	shared  bool // with GoNB's gonbui, which then owns the pipe back
}

// connect opens the pipe once, since a second encoder would describe our types again.
var connect = sync.OnceValues(func() (*pipe, error) {
	gob.Register(map[string]int{})
	file, err := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the kernel through GONB_PIPE: %w", err)
	}
	p := &pipe{encoder: gob.NewEncoder(file)}
	if back := os.Getenv("GONB_PIPE_BACK"); back != "" {
		if p.shared = !claimWireName(); !p.shared {
			p.acks = make(chan any)
			go p.readAcks(back)
		}
	}
	return p, nil
})

// claimWireName reports whether commValue could be registered. If the program
// links gonbui the name is taken, which gob tells only by a panic.
func claimWireName() (claimed bool) {
	defer func() { claimed = recover() == nil }()
	gob.RegisterName(commValueName, commValue{})
	return true
}

func (p *pipe) readAcks(path string) {
	defer close(p.acks)
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	for decoder := gob.NewDecoder(file); ; {
		var reply commValue
		if decoder.Decode(&reply) != nil {
			return
		}
		if reply.Address == ackAddress {
			p.acks <- reply.Value
		}
	}
}

// send returns once the kernel has d. GoNB drops what it has not read by the
// time the program ends, and a cell has no place for a last call.
func (p *pipe) send(d display) error {
	if p.shared {
		return p.sendTwice(d)
	}
	if err := p.write(d.message()); err != nil || p.acks == nil {
		return err
	}
	return p.sync()
}

func (p *pipe) write(m message) error {
	if err := p.encoder.Encode(m); err != nil {
		return fmt.Errorf("cannot write to the kernel: %w", err)
	}
	return nil
}

// sendTwice does without the pipe back. The copy replaces the display by itself,
// and the kernel reads it only after it has passed the first one on.
func (p *pipe) sendTwice(d display) error {
	d.id = cmp.Or(d.id, rand.Text())
	for range 2 {
		if err := p.write(d.message()); err != nil {
			return err
		}
		if err := awaitEmpty(os.Getenv("GONB_PIPE")); err != nil {
			return err
		}
	}
	return nil
}

var errUnconfirmed = fmt.Errorf("the kernel did not confirm a display within %v", syncTimeout)

func (p *pipe) sync() error {
	p.syncs++
	if err := p.write(message{Data: bundle{"gonb/comm_value": commValue{Address: syncAddress, Value: p.syncs}}}); err != nil {
		return err
	}
	for deadline := time.After(syncTimeout); ; {
		select {
		case ack, open := <-p.acks:
			if !open {
				return errors.New("the kernel closed GONB_PIPE_BACK before it confirmed a display")
			}
			if ack == p.syncs {
				return nil
			}
		case <-deadline:
			return errUnconfirmed
		}
	}
}

func (d display) message() message {
	m := message{Data: bundle{"text/plain": d.text}, Metadata: bundle{}, DisplayID: d.id}
	if d.html != "" {
		m.Data["text/html"] = d.html
	}
	if d.markdown != "" {
		m.Data["text/markdown"] = d.markdown
	}
	if d.png != nil {
		m.Data["image/png"] = d.png
		if d.width > 0 {
			m.Metadata["image/png"] = map[string]int{"width": d.width}
		}
	}
	return m
}
