package kernel

// MaxAdd sets each of dst to the larger of a plus toA and b plus toB. dst may be a or b.
func MaxAdd(dst, a, b []int32, toA, toB int32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := 0
	if hasAVX2 && len(dst) >= 8 {
		done = len(dst) &^ 7
		maxAddAVX2(&dst[0], &a[0], &b[0], done, toA, toB)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = max(a[i]+toA, b[i]+toB)
	}
}

// Min sets each of dst to the smaller of a and b. dst may be a or b.
func Min(dst, a, b []int32) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := 0
	if hasAVX2 && len(dst) >= 8 {
		done = len(dst) &^ 7
		minAVX2(&dst[0], &a[0], &b[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = min(a[i], b[i])
	}
}

// Stride is the length to which Covered needs a row of n padded.
func Stride(n int) int { return (n + 7) &^ 7 }

// Covered reports whether any of rows, each as long as x, is nowhere above x. It looks at the last row first.
func Covered(rows, x []int32) bool {
	if len(rows) == 0 {
		return false
	}
	if hasAVX2 && len(x)%8 == 0 {
		return coveredAVX2(&rows[0], &x[0], len(rows), len(x))
	}
	return covered(rows, x)
}

func covered(rows, x []int32) bool {
rows:
	for at := len(rows) - len(x); at >= 0; at -= len(x) {
		for i, v := range rows[at:][:len(x)] {
			if v > x[i] {
				continue rows
			}
		}
		return true
	}
	return false
}
