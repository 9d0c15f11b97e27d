"""Tries the Windows setup program under Wine, in a Debian system of its own."""
