package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/internal/durable"
)

const (
	// FormatVersion is the stored format of a new or upgraded folder, and that of the index.
	FormatVersion = 2
	// FormatWithFetches adds records, fetches and objects. A folder takes it with the first of those, since an older
	// Postern would drop them. Until then, that one can still open it.
	FormatWithFetches = 3
	// FormatWithCompression adds compressed bodies, and a folder takes it with the first.
	FormatWithCompression = 4
	// NewestFormat is the highest that this version reads.
	NewestFormat = FormatWithCompression
)

const formatLine = "postern inbox format %d\n"

// FormatText returns the content of [FormatFile]. From format 2 on it has a second line with a checksum, so that damage
// cannot pass for another version.
func FormatText(version int) string {
	line := fmt.Sprintf(formatLine, version)
	return fmt.Sprintf("%scheck %08x\n", line, codec.Checksum([]byte(line)))
}

// A Format is the stored format that a folder was found to have.
type Format struct {
	Version int  // zero for a new folder
	Damaged bool // its FORMAT file is missing or unreadable, so the version comes from its other files
}

// ReadFormat detects the format of a folder with these journal segments. It fails for a folder that this version must not
// touch.
func ReadFormat(dir string, segments []journal.Segment) (Format, error) {
	content, err := os.ReadFile(filepath.Join(dir, FormatFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Format{}, err
	}
	var stated int
	line, check, _ := strings.Cut(string(content), "\n")
	if _, err := fmt.Sscanf(line+"\n", formatLine, &stated); err != nil || check != "" && string(content) != FormatText(stated) {
		stated = 0
	}
	hasNewSegments := slices.ContainsFunc(segments, func(s journal.Segment) bool { return !s.Format1 })
	switch {
	case stated > NewestFormat:
		return Format{}, fmt.Errorf("it has format version %d, and this Postern reads up to version %d; run the newer Postern that wrote it", stated, NewestFormat)
	case stated >= FormatVersion, stated == 1 && !hasNewSegments:
		return Format{Version: stated}, nil
	case hasNewSegments: // which may hold anything
		return Format{Version: NewestFormat, Damaged: true}, nil
	case len(segments) > 0 || Exists(filepath.Join(dir, CheckpointFile)):
		return Format{Version: 1, Damaged: true}, nil
	case Exists(filepath.Join(dir, JournalDir)): // an inbox that has never held anything
		return Format{Version: FormatVersion, Damaged: err == nil || Exists(filepath.Join(dir, badger.ManifestFilename))}, nil
	case err == nil:
		return Format{}, fmt.Errorf("its %s file names no format version, and it has no journal; restore the folder from a backup", FormatFile)
	case Exists(filepath.Join(dir, badger.ManifestFilename)):
		return Format{}, fmt.Errorf("it holds a Badger database but no %s file and no journal, so it is not an inbox; choose another inbox.path", FormatFile)
	}
	return Format{}, nil
}

// FormatDamage is the problem that is reported for [Format.Damaged].
const FormatDamage = "The file " + FormatFile + " is missing or damaged."

// WriteFormat durably gives a folder a format version.
func WriteFormat(dir string, version int) error {
	return durable.WriteFile(filepath.Join(dir, FormatFile), []byte(FormatText(version)))
}

// Prepare lays out a new folder, or marks an old one for its upgrade. Either way, no older Postern opens it afterwards.
func Prepare(dir string, format Format, report func(inbox.Findings)) error {
	if err := EnsureDir(filepath.Join(dir, JournalDir)); err != nil {
		return err
	}
	if format.Version == 1 {
		if err := durable.WriteFile(filepath.Join(dir, UpgradingFile), nil); err != nil {
			return err
		}
	}
	version := max(format.Version, FormatVersion)
	if content, _ := os.ReadFile(filepath.Join(dir, FormatFile)); string(content) == FormatText(version) {
		return nil
	}
	if err := WriteFormat(dir, version); err != nil {
		return err
	}
	if format.Damaged {
		report(inbox.Findings{Problems: []string{FormatDamage}})
	}
	if err := durable.SyncDir(filepath.Dir(dir)); err != nil && !errors.Is(err, fs.ErrPermission) {
		return err
	}
	return nil
}
