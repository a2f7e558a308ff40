package store

import (
	"container/list"
	"io/fs"
	"os"
	"runtime"
	"sync"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/limit"
)

const (
	// cacheBytes is what the cache keeps beyond the few archives in use.
	cacheBytes = 48 << 20
	// largeBytes is the size from which a file is a large share of all memory.
	largeBytes = 32 << 20
)

// collectBefore frees the last large buffers before the next is made. Left to
// itself, the collector would let the heap double first.
func collectBefore(size int64) {
	if size >= largeBytes {
		runtime.GC()
	}
}

// opened is what is kept of an archive. Its Archive serves only as an index:
// members are read through the place that led to it.
type opened struct {
	*archive.Archive
	size       int64 // with compression off
	methods    []compress.Method
	dictionary uint32
	unpacked   []byte // the whole archive, if it is compressed
}

// cost estimates the bytes of memory.
func (o *opened) cost() int {
	const perArchive, perMember = 1024, 224
	cost := perArchive + len(o.unpacked)
	if o.Archive != nil {
		for _, m := range o.Members() {
			cost += perMember + 2*len(m.Path) + len(m.StoredPath)
		}
	}
	return cost
}

// cache holds the archives that were used last. The zero value is empty.
type cache struct {
	mu    sync.Mutex
	byKey map[string]*list.Element
	order list.List // of *cached, the newest first
	cost  int
}

type cached struct {
	key   string
	stamp fs.FileInfo
	cost  int
	// load runs once, so goroutines that want one archive wait for each other.
	load func() (*opened, error)
}

func sameVersion(a, b fs.FileInfo) bool {
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && os.SameFile(a, b)
}

// get returns the archive at a place, or nil if it is not in the cache.
func (c *cache) get(p *place) *opened {
	c.mu.Lock()
	item := c.find(p.key(), p.info)
	c.mu.Unlock()
	if item == nil {
		return nil
	}
	o, err := item.load()
	if err != nil {
		return nil
	}
	return o
}

// load returns the archive at a place, and calls open unless another goroutine has.
func (c *cache) load(p *place, open func() (*opened, error)) (*opened, error) {
	key := p.key()
	c.mu.Lock()
	item := c.find(key, p.info)
	isNew := item == nil
	if isNew {
		item = &cached{key: key, stamp: p.info, load: sync.OnceValues(open)}
		if c.byKey == nil {
			c.byKey = map[string]*list.Element{}
		}
		c.byKey[key] = c.order.PushFront(item)
	}
	c.mu.Unlock()
	o, err := item.load()
	if isNew {
		c.settle(item, o, err, p.layers())
	}
	return o, err
}

// settle counts an archive that has been loaded, and makes room for it.
func (c *cache) settle(item *cached, o *opened, err error, layers int) {
	cost := 0
	if err == nil {
		cost = o.cost()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	element := c.byKey[item.key]
	if element == nil || element.Value != item {
		return
	}
	if err != nil {
		c.remove(element)
		return
	}
	item.cost, c.cost = cost, c.cost+cost
	// However large, this archive and those around it stay, or each member would
	// unpack them again. So does one more, for a model and its clips in two.
	for c.cost > cacheBytes && c.order.Len() > layers+2 || c.cost > cacheBytes+limit.Unpacked && c.order.Len() > 1 {
		c.remove(c.order.Back())
	}
}

func (c *cache) find(key string, stamp fs.FileInfo) *cached {
	element := c.byKey[key]
	if element == nil {
		return nil
	}
	item := element.Value.(*cached)
	if !sameVersion(item.stamp, stamp) {
		c.remove(element)
		return nil
	}
	c.order.MoveToFront(element)
	return item
}

func (c *cache) remove(element *list.Element) {
	item := c.order.Remove(element).(*cached)
	delete(c.byKey, item.key)
	c.cost -= item.cost
}

func (c *cache) clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.byKey, c.cost = nil, 0
	c.order.Init()
}
