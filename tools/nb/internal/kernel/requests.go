package kernel

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"example.com/gsa/tools/nb/internal/engine"
)

// request holds the fields that we read, of all kinds of request.
type request struct {
	Code        string `json:"code"`
	Silent      bool   `json:"silent"`
	Counted     bool   `json:"store_history"`
	StopOnError bool   `json:"stop_on_error"`
	CommID      string `json:"comm_id"`
	Cursor      int    `json:"cursor_pos"`
	Restart     bool   `json:"restart"`
}

// answer returns the content of the reply, or nil if there is none, and the
// requests that were waiting behind a failed cell.
func (k *kernel) answer(ctx context.Context, m *message, onShell bool) (reply object, waiting []*message) {
	r := request{Counted: true, StopOnError: true}
	if err := json.Unmarshal(m.content, &r); err != nil {
		return errorContent(err), nil
	}
	switch {
	case m.kind == "execute_request" && m.aborted:
		return object{"status": "aborted"}, nil // with a count, the cell would seem to have run
	case m.kind == "execute_request" && onShell:
		reply = k.execute(ctx, m, r)
		if reply["status"] == "error" && r.StopOnError && !r.Silent {
			waiting = k.takeWaiting()
		}
		return reply, waiting
	case m.kind == "complete_request" && onShell:
		return k.complete(ctx, r), nil
	case m.kind == "inspect_request" && onShell:
		return k.inspect(ctx, r), nil
	case m.kind == "comm_open": // this kernel has no targets, and the client must not wait for one
		k.publish(m, "comm_close", object{"comm_id": r.CommID, "data": object{}})
	case m.kind == "interrupt_request":
		k.interrupt()
		return object{"status": "ok"}, nil
	case m.kind == "shutdown_request":
		return object{"status": "ok", "restart": r.Restart}, nil
	}
	return fixedReplies[m.kind], nil
}

var fixedReplies = map[string]object{
	"kernel_info_request": {
		"status": "ok", "protocol_version": protocolVersion, "implementation": "nb", "implementation_version": "1",
		"banner": "Go cells with GoNB's rules", "help_links": []any{},
		// Jupyter saves this in the notebook, where a version would differ from one author to the next.
		"language_info": object{"name": "go", "mimetype": "text/x-go", "file_extension": ".go"},
	},
	"is_complete_request": {"status": "unknown"},
	"history_request":     {"status": "ok", "history": []any{}},
	"comm_info_request":   {"status": "ok", "comms": object{}},
}

// takeWaiting empties the queue. It runs before the reply to a failed cell is
// sent, so it takes the rest of a "run all" and nothing that answers the failure.
func (k *kernel) takeWaiting() []*message {
	var waiting []*message
	for timeUp := time.After(pause); ; {
		select {
		case m := <-k.requests:
			waiting = append(waiting, m)
		case <-timeUp:
			return waiting
		}
	}
}

func (k *kernel) execute(ctx context.Context, m *message, r request) object {
	ctx, cancel := k.interruptible(ctx)
	defer cancel(nil)
	k.packages = nil // the cell may change them, or follow an edit to one

	out := &publisher{k, m, r.Silent}
	if r.Counted && !r.Silent {
		k.count++
	}
	out.publish("execute_input", object{"code": r.Code, "execution_count": k.count})
	reply := object{"status": "ok", "user_expressions": object{}, "payload": []any{}}
	if err := k.session.Execute(ctx, max(k.count, 1), r.Code, out); err != nil {
		reply = errorContent(err)
		out.publish("error", object{"ename": reply["ename"], "evalue": reply["evalue"], "traceback": reply["traceback"]})
	}
	reply["execution_count"] = k.count
	return reply
}

func errorContent(err error) object {
	return object{"status": "error", "ename": "ERROR", "evalue": err.Error(), "traceback": strings.Split(err.Error(), "\n")}
}

// A publisher sends what a cell puts out to every client.
type publisher struct {
	kernel *kernel
	parent *message
	silent bool
}

func (p *publisher) publish(kind string, content object) {
	if !p.silent {
		p.kernel.publish(p.parent, kind, content)
	}
}

func (p *publisher) Stream(name, text string) {
	p.publish("stream", object{"name": name, "text": p.kernel.session.HidePaths(text)})
}

func (p *publisher) Display(d engine.Display) {
	kind, transient := "display_data", object{}
	if d.DisplayID != "" {
		if p.kernel.displays[d.DisplayID] {
			kind = "update_display_data"
		}
		p.kernel.displays[d.DisplayID], transient["display_id"] = true, d.DisplayID
	}
	p.publish(kind, object{"data": d.Data, "metadata": d.Metadata, "transient": transient})
}
