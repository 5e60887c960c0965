"""The cffi binding of the C core. Private. Every call into C releases the GIL."""
