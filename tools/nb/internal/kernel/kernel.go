// Package kernel puts the cell engine behind Jupyter's wire protocol.
package kernel

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"example.com/gsa/tools/nb/internal/assist"
	"example.com/gsa/tools/nb/internal/engine"
)

// pause is long enough for a message to cross the loopback interface.
const pause = 100 * time.Millisecond

type kernel struct {
	signer
	shell, control, iopub zmq4.Socket
	log                   *log.Logger
	requests              chan *message // those from the shell socket, which take turns
	stop                  context.CancelFunc

	session  *engine.Session
	packages *assist.Packages // what completion has loaded since the last cell
	count    int
	displays map[string]bool // the ids that have been shown

	mu         sync.Mutex
	cancelCell context.CancelCauseFunc
}

// Serve runs a kernel in the folder dir until it is asked to shut down or ctx
// ends. A signal on interrupts stops the running cell.
func Serve(ctx context.Context, c *Connection, dir string, interrupts <-chan os.Signal, logTo io.Writer) error {
	session, err := engine.New(dir)
	if err != nil {
		return err
	}
	defer session.Close()
	session.Live = true

	// The sockets outlive ctx, so that the last replies get out.
	open, closeSockets := context.WithCancel(context.WithoutCancel(ctx))
	quiet := zmq4.WithLogger(log.New(io.Discard, "", 0))
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	k := &kernel{
		signer: signer{[]byte(c.Key), rand.Text()}, log: log.New(logTo, "nb kernel: ", 0),
		shell: zmq4.NewRouter(open, quiet), control: zmq4.NewRouter(open, quiet), iopub: zmq4.NewPub(open, quiet),
		requests: make(chan *message, 4096), stop: stop, session: session, displays: map[string]bool{},
	}
	heartbeat, stdin := zmq4.NewRouter(open, quiet), zmq4.NewRouter(open, quiet)
	defer closeSockets()
	for socket, port := range map[zmq4.Socket]int{k.shell: c.Shell, k.control: c.Control, k.iopub: c.IOPub, heartbeat: c.Heartbeat, stdin: c.Stdin} {
		if err := socket.Listen(c.endpoint(port)); err != nil {
			return err
		}
		defer socket.Close()
	}

	go receive(ctx, heartbeat, func(frames [][]byte) { _ = heartbeat.SendMulti(zmq4.NewMsgFrom(frames...)) })
	go receive(ctx, k.control, k.verified(func(m *message) { k.handle(ctx, k.control, m) }))
	go receive(ctx, k.shell, k.verified(func(m *message) { k.requests <- m }))
	go func() {
		for range interrupts {
			k.interrupt()
		}
	}()
	k.publish(&message{header: []byte("{}")}, "status", object{"execution_state": "starting"})
	for ctx.Err() == nil {
		select {
		case m := <-k.requests:
			k.handle(ctx, k.shell, m)
		case <-ctx.Done():
		}
	}
	time.Sleep(pause)
	return nil
}

// receive passes on each message. An error only means that a client has gone.
func receive(ctx context.Context, socket zmq4.Socket, handle func(frames [][]byte)) {
	for ctx.Err() == nil {
		if m, err := socket.Recv(); err == nil {
			handle(m.Frames)
		}
	}
}

func (k *kernel) verified(handle func(*message)) func([][]byte) {
	return func(frames [][]byte) {
		m, err := k.unpack(frames)
		if err != nil {
			k.log.Println("dropped a message:", err)
			return
		}
		handle(m)
	}
}

// handle answers a request, between the statuses busy and idle.
func (k *kernel) handle(ctx context.Context, socket zmq4.Socket, m *message) {
	k.publish(m, "status", object{"execution_state": "busy"})
	reply, waiting := k.answer(ctx, m, socket == k.shell)
	if reply != nil {
		k.send(socket, m.route, m, strings.TrimSuffix(m.kind, "_request")+"_reply", reply)
	}
	k.publish(m, "status", object{"execution_state": "idle"})
	if m.kind == "shutdown_request" {
		k.stop()
	}
	for _, next := range waiting {
		next.aborted = true
		k.handle(ctx, socket, next)
	}
}

func (k *kernel) publish(parent *message, kind string, content object) {
	k.send(k.iopub, [][]byte{fmt.Appendf(nil, "kernel.%s.%s", k.signer.session, kind)}, parent, kind, content)
}

func (k *kernel) send(socket zmq4.Socket, route [][]byte, parent *message, kind string, content object) {
	frames, err := k.pack(route, parent.header, kind, content)
	if err == nil {
		err = socket.SendMulti(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		k.log.Printf("sending %s: %v", kind, err)
	}
}

// interruptible returns a context for one request, which the next interrupt ends.
func (k *kernel) interruptible(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	k.mu.Lock()
	defer k.mu.Unlock()
	ctx, k.cancelCell = context.WithCancelCause(ctx)
	return ctx, k.cancelCell
}

func (k *kernel) interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.cancelCell != nil {
		k.cancelCell(errors.New("interrupted"))
	}
}
