package main

import "testing"

func TestEnginesAgree(t *testing.T) {
	for _, w := range workloads() {
		if err := w.agree(); err != nil {
			t.Error(err)
		}
	}
}
