package main

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	t.Parallel()
	linked := map[string]bool{}
	pages := readManual(t)
	for _, page := range pages {
		for _, link := range page.links() {
			file, anchor, _ := strings.Cut(link, "#")
			name := page.name
			if file != "" {
				name = path.Join(path.Dir(page.name), file)
			}
			if _, err := os.Stat(filepath.Join(checkout, name)); err != nil || !filepath.IsLocal(name) {
				t.Errorf("%s links to %s, and there is no such file", page.name, link)
			} else if anchor != "" && !readPage(t, name).anchors()[anchor] {
				t.Errorf("%s links to %s, and there is no such heading", page.name, link)
			}
			linked[name] = linked[name] || page.name == "README.md"
		}
	}
	for _, page := range pages[1:] {
		if !linked[page.name] {
			t.Errorf("the README does not link to %s", page.name)
		}
	}
}

// links returns the addresses of the page's relative links and images.
func (p docPage) links() (links []string) {
	text := regexp.MustCompile("`[^`]*`").ReplaceAllString(p.prose(), "code")
	for _, link := range regexp.MustCompile(`\]\(([^)\s]+)`).FindAllStringSubmatch(text, -1) {
		if !strings.Contains(link[1], "://") {
			links = append(links, link[1])
		}
	}
	return links
}

// anchors names the page's headings as GitHub does.
func (p docPage) anchors() map[string]bool {
	anchors := map[string]bool{}
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(p.prose(), -1) {
		base := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
		anchor := base
		for n := 1; anchors[anchor]; n++ {
			anchor = base + "-" + strconv.Itoa(n)
		}
		anchors[anchor] = true
	}
	return anchors
}
