package crosscheck

import (
	"slices"
	"strings"
	"testing"
)

func TestSameCanFail(t *testing.T) {
	for _, c := range []struct {
		ours, theirs []int
		want         string
	}{
		{[]int{1, 2}, []int{1, 2}, ""},
		{[]int{1, 2}, []int{1, 3}, "x: number 1 is 2, but the other tool has 3"},
		{[]int{1}, []int{1, 2}, "x: there are 1, and the other tool has 2"},
		{nil, nil, "x: there are 0, and the other tool has 0"},
	} {
		var l lab
		if same(&l, "x", c.ours, c.theirs); (l.err == nil) != (c.want == "") || l.err != nil && l.err.Error() != c.want {
			t.Errorf("%v and %v: error %v, want %q", c.ours, c.theirs, l.err, c.want)
		}
	}
}

func TestUsefulOfMaximalPairs(t *testing.T) {
	var l lab
	// 1-50 is also at 101 and, inverted, at 201-250; 11-45 is also at 301.
	pairs := l.table("1 101 50\n1 250r 50\n101 250r 50\n11 301 35\n111 301 35\n301 240r 35\n", 3)
	want := []repeat{
		{span{0, 50}, 3, copyOf{100, false}},
		{span{100, 150}, 3, copyOf{0, false}},
		{span{200, 250}, 3, copyOf{100, true}},
		{span{300, 335}, 4, copyOf{10, false}},
	}
	if got := usefulOf(l.partners(pairs)); l.err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and error %v, want %v", got, l.err, want)
	}
}

func TestMissingToolIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	l := lab{ctx: t.Context()}
	if l.run("gt", "-version"); l.err == nil || !strings.Contains(l.err.Error(), "gt is missing; run: apt-get install") {
		t.Errorf("error %v", l.err)
	}
}
