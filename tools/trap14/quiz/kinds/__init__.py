"""The kinds of problem, by name. New ones go last, so that `all` keeps its problems' numbers."""

from trap14.quiz.kinds import (addresses, full_memory, locality, mappings, page_tables, processes,
                               segments, strings, ticks, tlbs)

KINDS = {**strings.KINDS, **full_memory.KINDS, **ticks.KINDS, **processes.KINDS, **addresses.KINDS,
         **locality.KINDS, **mappings.KINDS, **page_tables.KINDS, **tlbs.KINDS, **segments.KINDS}
