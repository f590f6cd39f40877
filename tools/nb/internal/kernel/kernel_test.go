package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// A client is the front end of a kernel that the test has started.
type client struct {
	signer
	t                                *testing.T
	shell, control, iopub, heartbeat zmq4.Socket
	published                        chan string
	ended                            chan error
}

func start(t *testing.T) *client {
	connection := &Connection{Transport: "tcp", IP: "127.0.0.1", Key: "the key"}
	var listeners []net.Listener
	for _, port := range []*int{&connection.Shell, &connection.Control, &connection.Stdin, &connection.IOPub, &connection.Heartbeat} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		*port, listeners = listener.Addr().(*net.TCPAddr).Port, append(listeners, listener)
	}
	for _, listener := range listeners {
		listener.Close()
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	retry := []zmq4.Option{zmq4.WithDialerRetry(20 * time.Millisecond), zmq4.WithDialerMaxRetries(-1)}
	c := &client{signer: signer{key: []byte(connection.Key)}, t: t, published: make(chan string, 1000), ended: make(chan error, 1),
		shell: zmq4.NewDealer(ctx, retry...), control: zmq4.NewDealer(ctx, retry...),
		iopub: zmq4.NewSub(ctx, retry...), heartbeat: zmq4.NewReq(ctx, retry...)}
	dir := t.TempDir()
	go func() { c.ended <- Serve(ctx, connection, dir, nil, io.Discard) }()
	for socket, port := range map[zmq4.Socket]int{c.shell: connection.Shell, c.control: connection.Control,
		c.iopub: connection.IOPub, c.heartbeat: connection.Heartbeat} {
		c.check(socket.Dial(connection.endpoint(port)))
	}
	c.check(c.iopub.SetOption(zmq4.OptionSubscribe, ""))
	go func() {
		defer close(c.published)
		for text, err := c.receive(c.iopub); err == nil; text, err = c.receive(c.iopub) {
			c.published <- text
		}
	}()
	for len(c.published) == 0 { // as Jupyter does, until the subscription holds
		c.send(c.shell, "kernel_info_request", nil)
		c.expect(c.shell, "kernel_info_reply", `"name":"go"`)
	}
	return c
}

func (c *client) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) send(socket zmq4.Socket, kind string, content object) {
	frames, err := c.pack(nil, []byte("{}"), kind, content)
	c.check(err)
	c.check(socket.SendMulti(zmq4.NewMsgFrom(frames...)))
}

// receive returns a message's type and content, if its signature is right.
func (c *client) receive(socket zmq4.Socket) (string, error) {
	frames, err := socket.Recv()
	if err != nil {
		return "", err
	}
	m, err := c.unpack(frames.Frames)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s %s", m.kind, m.content), nil
}

func (c *client) expect(socket zmq4.Socket, kind, part string) {
	c.t.Helper()
	got, err := c.receive(socket)
	if err != nil || !strings.HasPrefix(got, kind) || !strings.Contains(got, part) {
		c.t.Fatalf("got %s and %v, want %s with %s", got, err, kind, part)
	}
}

// await reads iopub up to a message that begins so.
func (c *client) await(prefix string) {
	c.t.Helper()
	for text := range c.published {
		if strings.HasPrefix(text, prefix) {
			return
		}
	}
	c.t.Fatalf("no %s was published", prefix)
}

func TestKernel(t *testing.T) {
	c := start(t)
	c.check(c.heartbeat.Send(zmq4.NewMsgString("ping")))
	if echo, err := c.heartbeat.Recv(); err != nil || string(echo.Bytes()) != "ping" {
		t.Errorf("heartbeat: got %v and %v", echo, err)
	}

	// A message with another key is not run, so the next cell is the first.
	stranger := *c
	stranger.key = []byte("another key")
	stranger.send(c.shell, "execute_request", object{"code": "%ls"})
	c.send(c.shell, "execute_request", object{"code": `var größe = 1
%%
pipe, _ := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
encoder := gob.NewEncoder(pipe)
fmt.Println("hello")
for _, text := range []string{"first", "second"} {
	encoder.Encode(struct{ Data map[string]any; DisplayID string }{map[string]any{"text/plain": text}, "id"})
}`})
	c.expect(c.shell, "execute_reply", `"execution_count":1,"payload":[],"status":"ok"`)
	c.await(`stream {"name":"stdout","text":"hello\n"}`)
	c.await(`display_data {"data":{"text/plain":"first"},"metadata":{},"transient":{"display_id":"id"}}`)
	c.await(`update_display_data {"data":{"text/plain":"second"}`)
	c.await(`status {"execution_state":"idle"}`)

	// The protocol counts code points, not bytes or the units of UTF-16.
	c.send(c.shell, "complete_request", object{"code": "𝑓(grö)", "cursor_pos": 5})
	c.expect(c.shell, "complete_reply", `"cursor_end":5,"cursor_start":2,"matches":["größe"]`)
	c.send(c.shell, "inspect_request", object{"code": "𝑓(größe)", "cursor_pos": 2})
	c.expect(c.shell, "inspect_reply", `{"data":{"text/plain":"var größe int"},"found":true`)
	c.send(c.shell, "complete_request", object{"code": "nothing.", "cursor_pos": 99})
	c.expect(c.shell, "complete_reply", `"matches":[]`)

	// An interrupt fails the running cell, and the one behind it is dropped.
	c.send(c.shell, "execute_request", object{"code": "!echo started; sleep 1000"})
	c.send(c.shell, "execute_request", object{"code": "%reset"})
	c.await(`stream {"name":"stdout","text":"started\n"}`)
	c.send(c.control, "interrupt_request", nil)
	c.expect(c.control, "interrupt_reply", "ok")
	c.expect(c.shell, "execute_reply", `"evalue":"interrupted"`)
	c.expect(c.shell, "execute_reply", `{"status":"aborted"}`)

	c.send(c.shell, "execute_request", object{"code": "%ls\n%cd nowhere"})
	c.await(`stream {"name":"stdout","text":"var größe\n"}`)
	c.await(`error {"ename":"ERROR","evalue":"cell 3, line 2:`)
	c.expect(c.shell, "execute_reply", `"status":"error"`)

	c.send(c.control, "shutdown_request", object{"restart": true})
	c.expect(c.control, "shutdown_reply", `"restart":true`)
	c.check(<-c.ended)
}

func TestOnlyRequestsThatStoreHistoryAreCounted(t *testing.T) {
	c := start(t)
	for _, step := range []struct {
		request object
		count   int
	}{
		{object{"code": "%noautoget"}, 1},
		{object{"code": "!echo aside", "store_history": false}, 1},
		{object{"code": "%noautoget", "store_history": true, "silent": true}, 1},
		{object{"code": "%noautoget", "store_history": true}, 2},
	} {
		c.send(c.shell, "execute_request", step.request)
		c.expect(c.shell, "execute_reply", fmt.Sprintf(`"execution_count":%d,`, step.count))
	}
	c.await(`stream {"name":"stdout","text":"aside\n"}`)
}

func TestAnUnknownCommIsClosed(t *testing.T) {
	c := start(t)
	c.send(c.shell, "comm_open", object{"comm_id": "c1", "target_name": "jupyter.widget.control", "data": object{}})
	c.send(c.shell, "execute_request", object{"code": "%noautoget"})
	c.expect(c.shell, "execute_reply", `"status":"ok"`) // a comm's messages have no replies
	for text := range c.published {
		if text == `comm_close {"comm_id":"c1","data":{}}` {
			return
		} else if strings.HasPrefix(text, "execute_input") {
			break
		}
	}
	t.Error("the comm was left open")
}

func TestAConnectionWithoutAKeyIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "connection.json")
	data, _ := json.Marshal(Connection{Transport: "tcp", IP: "127.0.0.1", Scheme: "hmac-sha256"})
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadConnection(path); err == nil || !strings.Contains(err.Error(), "must have a key") {
		t.Errorf("got %v", err)
	}
}
