package journal

import (
	"cmp"
	"slices"
)

const (
	// maxBulkRead bounds one read, unless a single entry is larger.
	maxBulkRead = 512 << 10
	// maxBulkGap is the most that is read in vain between two entries. Copying more costs as much as another system call.
	maxBulkGap = 8 << 10
)

// A BulkReader reads many entries with few system calls, into buffers that it reuses. The zero value is ready.
type BulkReader struct {
	order       []int
	data, plain []byte
	entry       Entry
}

// Read calls visit with the entry at each location, and the location's index, in the journal's order. It leaves out the
// zero locations, and those for which [Journal.Read] might fail. An entry is valid only during the call.
func (r *BulkReader) Read(j *Journal, locations []Location, visit func(int, *Entry)) {
	r.order = r.order[:0]
	for i, at := range locations {
		if at.Size > 0 {
			r.order = append(r.order, i)
		}
	}
	slices.SortFunc(r.order, func(a, b int) int { return cmp.Compare(locations[a].End(), locations[b].End()) })
	for rest := r.order; len(rest) > 0; {
		span, count := spanOf(locations, rest)
		r.readSpan(j, span, locations, rest[:count], visit)
		rest = rest[count:]
	}
}

// spanOf returns a range of one segment, and how many of the first locations in the given order it holds.
func spanOf(locations []Location, order []int) (span Location, count int) {
	span = locations[order[0]]
	for count = 1; count < len(order); count++ {
		next := locations[order[count]]
		gap, size := next.Offset-(span.Offset+span.Size), next.Offset+next.Size-span.Offset
		if next.Segment != span.Segment || gap < 0 || gap > maxBulkGap || size > maxBulkRead {
			break
		}
		span.Size = size
	}
	return span, count
}

func (r *BulkReader) readSpan(j *Journal, span Location, locations []Location, inSpan []int, visit func(int, *Entry)) {
	r.data = slices.Grow(r.data[:0], int(span.Size))[:span.Size]
	segment, err := j.readAt(r.data, span)
	if err != nil {
		return
	}
	for _, i := range inSpan {
		at := locations[i]
		r.entry, err = parseEntry(r.data[at.Offset-span.Offset:][:at.Size:at.Size], segment, at.Offset)
		if err == nil {
			visit(i, &r.entry)
		}
	}
}

// Bytes is [Body.Bytes], but the result is valid only until the next call.
func (r *BulkReader) Bytes(body Body) ([]byte, error) {
	if !body.compressed {
		return body.stored, nil
	}
	var err error
	r.plain, err = decompress(body.stored, r.plain)
	return r.plain, err
}
