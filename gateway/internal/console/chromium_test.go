package console_test

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
)

// The tests share one Chromium, which the first to need it starts.
var (
	stopChromium  = func() {}
	startChromium = sync.OnceValues(func() (context.Context, error) {
		allocator, stop := chromedp.NewExecAllocator(context.Background(), slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
			chromedp.ExecPath("chromium"),
			chromedp.Flag("no-sandbox", os.Geteuid() == 0), // as root, Chromium does not start with it
			chromedp.DisableGPU,
			chromedp.WSURLReadTimeout(patience),
			// Nothing leaves the machine, whatever a page or the browser itself asks for.
			chromedp.Flag("no-proxy-server", true),
			chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		})...)
		browser, _ := chromedp.NewContext(allocator)
		stopChromium = func() {
			_ = chromedp.Cancel(browser) // if it does not close by itself, stop kills it
			stop()
		}
		return browser, chromedp.Do(browser)
	})
)

func TestMain(m *testing.M) {
	defer func() { stopChromium() }()
	m.Run()
}

func needChromium(t *testing.T) context.Context {
	t.Helper()
	if _, err := exec.LookPath("chromium"); err != nil && os.Getenv("POSTERN_CI") != "1" {
		t.Skipf("this test drives a browser, so install Chromium to run it: %v", err)
	}
	browser, err := startChromium()
	if err != nil {
		t.Fatalf("start Chromium: %v", err)
	}
	return browser
}
