package kernel

import (
	"context"
	"unicode/utf8"

	"example.com/gsa/tools/nb/internal/assist"
)

// question turns the cursor, which the protocol counts in code points, into an offset.
func (k *kernel) question(r request) assist.Question {
	if k.packages == nil {
		k.packages = assist.NewPackages(k.session.Module())
	}
	code := []rune(r.Code)
	before := string(code[:min(max(r.Cursor, 0), len(code))])
	return assist.Question{Source: r.Code, Cursor: len(before), Memory: k.session.Memory(), Packages: k.packages}
}

func (k *kernel) complete(ctx context.Context, r request) object {
	ctx, cancel := k.interruptible(ctx)
	defer cancel(nil)
	q := k.question(r)
	offset, candidates := q.Complete(ctx)
	start, end := utf8.RuneCountInString(q.Source[:offset]), utf8.RuneCountInString(q.Source[:q.Cursor])
	matches, kinds := []string{}, []object{}
	for _, c := range candidates {
		matches = append(matches, c.Text)
		kinds = append(kinds, object{"start": start, "end": end, "text": c.Text, "type": c.Kind})
	}
	return object{"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end,
		"metadata": object{"_jupyter_types_experimental": kinds}} // JupyterLab labels the matches with it
}

func (k *kernel) inspect(ctx context.Context, r request) object {
	ctx, cancel := k.interruptible(ctx)
	defer cancel(nil)
	data := object{}
	if text := k.question(r).Explain(ctx); text != "" {
		data["text/plain"] = text
	}
	return object{"status": "ok", "found": len(data) > 0, "data": data, "metadata": object{}}
}
