"""Find, download and keep schemas, the PDS3 dictionary and the list of context products."""

from pdscheck.resources.context_products import ContextList, ContextProduct, context_list
from pdscheck.resources.folders import cache_folder, pds3_dictionary

__all__ = ["ContextList", "ContextProduct", "cache_folder", "context_list", "pds3_dictionary"]
