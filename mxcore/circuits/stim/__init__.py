"""Reads Stim circuits. Stim parses each instruction; loops are counted here before they are unrolled."""
