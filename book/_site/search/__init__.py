"""What finds a page: the site's own search, and the titles and descriptions that others read."""
