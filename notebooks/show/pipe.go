package show

import (
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"
)

// A message is what GoNB reads from its pipe. Only the fields' names matter.
type message struct {
	Data      map[string]any
	Metadata  map[string]any
	DisplayID string
}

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
}

// connect opens the pipe once: GoNB ignores all that follows a second gob encoder.
var connect = sync.OnceValues(func() (*pipe, error) {
	gob.Register(map[string]any{})
	gob.RegisterName(commValueName, commValue{})
	file, err := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the kernel through GONB_PIPE: %w", err)
	}
	p := &pipe{encoder: gob.NewEncoder(file)}
	if back := os.Getenv("GONB_PIPE_BACK"); back != "" {
		p.acks = make(chan any)
		go p.readAcks(back)
	}
	return p, nil
})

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
	if err := p.encoder.Encode(d.message()); err != nil {
		return fmt.Errorf("cannot write to the kernel: %w", err)
	}
	if p.acks == nil {
		return nil
	}
	p.syncs++
	request := message{Data: map[string]any{"gonb/comm_value": commValue{Address: syncAddress, Value: p.syncs}}}
	if err := p.encoder.Encode(request); err != nil {
		return fmt.Errorf("cannot write to the kernel: %w", err)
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
			return fmt.Errorf("the kernel did not confirm a display within %v", syncTimeout)
		}
	}
}

func (d display) message() message {
	m := message{Data: map[string]any{"text/plain": d.text}, Metadata: map[string]any{}, DisplayID: d.id}
	if d.html != "" {
		m.Data["text/html"] = d.html
	}
	if d.markdown != "" {
		m.Data["text/markdown"] = d.markdown
	}
	if d.png != nil {
		m.Data["image/png"] = d.png
		if d.width > 0 {
			m.Metadata["image/png"] = map[string]any{"width": d.width}
		}
	}
	return m
}
