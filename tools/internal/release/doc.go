// Package release holds the tests of the module as a whole: the direction of
// its imports, its README, and its use from outside the checkout.
package release
