package journal

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

const kindSample Kind = 1

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, dir string) *Journal {
	t.Helper()
	j := New(dir)
	j.Sync = func(*os.File) error { return nil } // no test here cuts the power
	t.Cleanup(j.Close)
	must(t, j.Load())
	return j
}

// sample returns an entry whose metadata starts with its id, as an event's does.
func sample(body string) *Entry {
	id := inbox.NewID(time.Now())
	return new(NewEntry(kindSample, id, append(id[:], "meta"...), []byte(body)))
}

func commit(t testing.TB, j *Journal, entries ...*Entry) (at []Location) {
	t.Helper()
	for _, e := range entries {
		location, err := j.Append(e)
		must(t, err)
		at = append(at, location)
	}
	must(t, j.Commit())
	return at
}

// replayed returns the ids of the whole entries, and of the damaged pieces.
func replayed(t testing.TB, j *Journal) (whole, damaged []inbox.ID) {
	t.Helper()
	_, err := j.Replay(0, func(p *Piece) error {
		if p.State == Intact {
			whole = append(whole, p.ID)
		} else {
			damaged = append(damaged, p.ID)
		}
		return nil
	})
	must(t, err)
	return whole, damaged
}

func TestAnyFlippedBitCostsOnlyItsEntryAndNamesIt(t *testing.T) {
	dir := t.TempDir()
	j := open(t, dir)
	before, hit, after := sample("before"), sample("hit"), sample("after")
	at := commit(t, j, before, hit, after)[1]
	path := j.Path(j.Segments()[0])
	content, err := os.ReadFile(path)
	must(t, err)
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	defer func() { must(t, file.Close()) }()
	for bit := 8 * at.Offset; bit < 8*(at.Offset+at.Size); bit++ {
		_, err := file.WriteAt([]byte{content[bit/8] ^ 1<<(bit%8)}, bit/8)
		must(t, err)
		if _, err := j.Read(at); !errors.Is(err, inbox.ErrDamaged) {
			t.Fatalf("bit %d: Read gives %v", bit, err)
		}
		whole, damaged := replayed(t, j)
		if !slices.Equal(whole, []inbox.ID{before.ID, after.ID}) || !slices.Equal(damaged, []inbox.ID{hit.ID}) {
			t.Fatalf("bit %d: %v are whole, and %v damaged", bit, whole, damaged)
		}
		_, err = file.WriteAt(content[bit/8:][:1], bit/8)
		must(t, err)
	}
}

func TestAnEntryInsideABodyIsNeverReplayed(t *testing.T) {
	dir := t.TempDir()
	j := open(t, dir)
	commit(t, j, sample("first"))
	path := j.Path(j.Segments()[0])
	genuine, err := os.ReadFile(path)
	must(t, err)
	// The sender has the very bytes of an entry, or knows where its own will lie and guesses the salt.
	carrier, planted := sample(""), sample("planted")
	offset := 2*int64(len(genuine)) + carrier.Size()
	body := slices.Concat(genuine, appendFrame(nil, planted, j.open.salt+1, offset), planted.Meta, planted.Body.stored)
	at := commit(t, j, new(NewEntry(kindSample, carrier.ID, carrier.Meta, body)), sample("last"))[0]
	content, err := os.ReadFile(path)
	must(t, err)
	clear(content[at.Offset:][:frameSize])
	must(t, os.WriteFile(path, content, 0o600))
	if whole, damaged := replayed(t, open(t, dir)); len(whole) != 2 || len(damaged) != 1 {
		t.Errorf("%d are whole and %d damaged, want 2 and 1", len(whole), len(damaged))
	}
}

func TestACutIsDamageUnlessItIsAtTheJournalsEnd(t *testing.T) {
	for _, last := range []bool{true, false} {
		dir := t.TempDir()
		j := open(t, dir)
		at := commit(t, j, sample("kept"), sample("cut"))[1]
		if !last {
			j.Seal()
			commit(t, j, sample("in the next segment"))
		}
		for size := at.Offset + at.Size - 1; size >= at.Offset; size-- {
			must(t, os.Truncate(j.Path(j.Segments()[0]), size))
			whole, damaged := replayed(t, open(t, dir))
			if got, want := fmt.Sprint(len(whole), len(damaged)), map[bool]string{true: "1 0", false: "2 1"}[last]; got != want {
				t.Fatalf("cut to %d: whole and damaged are %s, want %s", size, got, want)
			}
		}
	}
}

func TestWhatFollowsAFailedSyncIsNotReplayedEvenIfItStaysInTheFile(t *testing.T) {
	dir := t.TempDir()
	j := open(t, dir)
	kept, next := sample("kept"), sample("next")
	commit(t, j, kept)
	path := j.Path(j.Segments()[0])
	var withRefused []byte
	j.Sync = func(*os.File) (err error) {
		withRefused, err = os.ReadFile(path)
		return errors.Join(err, errors.New("injected"))
	}
	_, err := j.Append(sample("refused"))
	must(t, err)
	if j.Commit() == nil || !bytes.Contains(withRefused, []byte("refused")) {
		t.Fatal("the sync did not fail after the write")
	}
	must(t, os.WriteFile(path, withRefused, 0o600))
	j.Sync = (*os.File).Sync
	commit(t, j, next)
	if whole, damaged := replayed(t, open(t, dir)); !slices.Equal(whole, []inbox.ID{kept.ID, next.ID}) || len(damaged) > 0 {
		t.Errorf("%v are whole, and %v damaged", whole, damaged)
	}
}

func FuzzReplay(f *testing.F) {
	segment := Segment{Number: 1, salt: 7}
	e := sample("body")
	f.Add(slices.Concat(appendFrame(nil, e, segment.salt, 0), e.Meta, e.Body.stored))
	f.Add(bytes.Repeat([]byte(marker), frameSize))
	f.Fuzz(func(t *testing.T, content []byte) {
		j := New(t.TempDir())
		defer j.Close()
		must(t, errors.Join(os.WriteFile(j.Path(segment), content, 0o600), j.Load()))
		var end int64
		err := j.Scan(segment, 0, -1, func(p *Piece) (err error) {
			if p.At.Offset != end || p.At.Size <= 0 {
				t.Fatalf("a piece at %+v follows one that ends at %d", p.At, end)
			}
			end += p.At.Size
			if p.State == Intact {
				_, err = j.Read(p.At)
			}
			return err
		})
		if !errors.Is(err, ErrNewer) && (err != nil || end != int64(len(content))) {
			t.Fatalf("%d of %d bytes were scanned (%v)", end, len(content), err)
		}
	})
}
