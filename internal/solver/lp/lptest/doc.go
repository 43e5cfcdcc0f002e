// Package lptest is the conformance suite of the LP engines. Its tests run each
// of them against a rational oracle, and check every verdict by its certificate.
package lptest
