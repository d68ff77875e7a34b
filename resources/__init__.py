"""Files that ship with quatviz, installed as the package quatviz.resources."""
