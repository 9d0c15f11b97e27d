"""Map extracts: checked, downloaded, cut to the sites and prepared in the cache."""
