"""The prepared experiments of `trap14 experiment`, one in each module."""
