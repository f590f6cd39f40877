// Package lists has what package slices lacks.
package lists

import "slices"

// Map returns what f makes of each item.
func Map[T, U any](items []T, f func(T) U) (made []U) {
	made = slices.Grow(made, len(items))
	for _, item := range items {
		made = append(made, f(item))
	}
	return made
}

// Filter returns the items that pass the test.
func Filter[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// Count returns how many items pass the test.
func Count[T any](items []T, test func(T) bool) int {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

// Commonest returns the value seen most often, the largest one in a tie.
func Commonest(values []int) int {
	seen := map[int]int{}
	best := 0
	for _, v := range values {
		seen[v]++
		if seen[v] > seen[best] || seen[v] == seen[best] && v > best {
			best = v
		}
	}
	return best
}

// Places returns 0, 1, 2 and so on for the items.
func Places[T any](items []T) (places []int) {
	for i := range items {
		places = append(places, i)
	}
	return places
}
