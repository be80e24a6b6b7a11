package monitor

import (
	"context"
	"fmt"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/postern-gateway/postern/inbox"
)

// diskCooldown is how often the alarm comes while the disk stays low.
const diskCooldown = day

// isLow reports whether the room that is left for events is less than the reserve once more, or than a
// tenth of what the inbox could take.
func isLow(d inbox.Disk) bool { return d.Free-d.Reserve < max(d.Reserve, (d.Used+d.Free)/10) }

func (m *Monitor) checkDisk(ctx context.Context, now time.Time) error {
	disk, known := m.store.Disk()
	if !known || !isLow(disk) {
		return nil
	}
	t := topic{diskLow, "inbox"}
	last, err := m.latest(ctx, t)
	if err != nil || !last.cooled(diskCooldown, now) || m.waiting(t.subject, diskLow) {
		return err
	}
	m.raiseAfter(last, t, alarm{
		Message: fmt.Sprintf("The inbox's disk has %s free, and events are refused below %s. Add space or shorten inbox.retention, and look for a backlog: postern targets list",
			humanize.IBytes(uint64(disk.Free)), humanize.IBytes(uint64(disk.Reserve))),
		Free: &disk.Free, Reserve: disk.Reserve,
	})
	return nil
}
