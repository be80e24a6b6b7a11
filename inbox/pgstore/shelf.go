package pgstore

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/postern-gateway/postern/inbox"
)

// A shelf is what one source has of rejections, in the order in which they make way: junk first, and
// the oldest first.
type shelf struct {
	kept     []kept
	byDigest map[inbox.Digest]inbox.RejectionID
	size     int64
}

type kept struct {
	id        inbox.RejectionID
	digest    inbox.Digest
	plausible bool
	size      int64
}

func readShelf(ctx context.Context, q querier, source string) (*shelf, error) {
	s := &shelf{byDigest: map[inbox.Digest]inbox.RejectionID{}}
	return s, each(ctx, q, func(row pgx.Row) error {
		var k kept
		err := row.Scan((*uuid)(&k.id), (*optionalUUID)(&k.digest), &k.plausible, &k.size)
		s.add(k)
		return err
	}, `select id, digest, plausible, size from rejections where source = $1 order by plausible, id`, []byte(source))
}

func (s *shelf) add(k kept) {
	at, _ := slices.BinarySearchFunc(s.kept, k, func(a, b kept) int {
		switch {
		case a.plausible == b.plausible:
			return a.id.Compare(b.id)
		case a.plausible:
			return 1
		}
		return -1
	})
	s.kept, s.size = slices.Insert(s.kept, at, k), s.size+k.size
	if !k.digest.IsZero() {
		s.byDigest[k.digest] = k.id
	}
}

// makeRoom takes off as many as leave the shelf within a count and a size, or none if it cannot.
func (s *shelf) makeRoom(count int, size int64, plausibleToo bool) (displaced []inbox.RejectionID, enough bool) {
	n, left := 0, s.size
	for ; len(s.kept)-n > count || left > size; n++ {
		if n == len(s.kept) || s.kept[n].plausible && !plausibleToo {
			return nil, false
		}
		left -= s.kept[n].size
	}
	for _, k := range s.kept[:n] {
		displaced = append(displaced, k.id)
		delete(s.byDigest, k.digest)
	}
	s.kept, s.size = s.kept[n:], left
	return displaced, true
}
