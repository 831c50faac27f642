package infer

// A trie maps small numbers to pointers, and never changes; nil is the empty one.
// Tries that come from one another share their nodes, and are compared in the
// time that their differences take.
type trie[T any] struct {
	item *T // of key 0
	next [fanOut]*trie[T]
}

const fanOut = 4

func (t *trie[T]) get(key int) *T {
	for ; t != nil; t, key = t.next[(key-1)%fanOut], (key-1)/fanOut {
		if key == 0 {
			return t.item
		}
	}
	return nil
}

func (t *trie[T]) with(key int, item *T) *trie[T] {
	n := t.node()
	if key == 0 {
		n.item = item
	} else {
		i := (key - 1) % fanOut
		n.next[i] = n.next[i].with((key-1)/fanOut, item)
	}
	return &n
}

func (t *trie[T]) node() trie[T] {
	if t == nil {
		return trie[T]{}
	}
	return *t
}

// merge returns t with f's result for each key at which u differs. Either item may be nil.
func (t *trie[T]) merge(u *trie[T], f func(key int, x, y *T) *T) *trie[T] {
	return t.mergeAt(u, 0, 1, f)
}

// mergeAt is merge for the nodes whose key k stands for base + k*stride.
func (t *trie[T]) mergeAt(u *trie[T], base, stride int, f func(key int, x, y *T) *T) *trie[T] {
	if t == u {
		return t
	}
	n, other := t.node(), u.node()
	if n.item != other.item {
		n.item = f(base, n.item, other.item)
	}
	for i := range n.next {
		n.next[i] = n.next[i].mergeAt(other.next[i], base+stride*(i+1), stride*fanOut, f)
	}
	switch n {
	case t.node():
		return t
	case other:
		return u
	}
	return new(n)
}

// diff calls f with u's item for each key at which u differs.
func (t *trie[T]) diff(u *trie[T], f func(key int, item *T)) {
	t.merge(u, func(key int, x, y *T) *T {
		f(key, y)
		return x
	})
}
