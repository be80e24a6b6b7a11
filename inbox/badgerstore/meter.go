package badgerstore

import (
	"io/fs"
	"path/filepath"
	"sync"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// meterRest is how many times longer than it took a measurement of the folder stands. So a small folder's
// figure is fresh, and a large one's costs a hundredth of a core at most.
const meterRest = 100

// meter knows the space that the folder takes, but for the rejections, whose files are many and known.
type meter struct {
	mu    sync.Mutex
	used  int64
	until time.Time
}

func (m *meter) read(dir string) int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	start := time.Now()
	if start.Before(m.until) {
		return m.used
	}
	m.used = 0
	// The separator has a linked folder followed. What vanishes meanwhile takes no space.
	_ = filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path == filepath.Join(dir, rejectionsDir) {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			if info, err := entry.Info(); err == nil {
				m.used += spaceOf(info)
			}
		}
		return nil
	})
	m.until = start.Add(min(meterRest*time.Since(start), time.Minute))
	return m.used
}

func (s *store) Disk() (inbox.Disk, bool) {
	free, err := s.health.freeSpace(s.dir)
	if err != nil {
		return inbox.Disk{}, false
	}
	return inbox.Disk{Used: s.meter.read(s.dir) + s.space(), Free: free, Reserve: s.health.roomFor(0)}, true
}
