"""The replication record: what each paper prints, held against what the book finds."""

from pressmech.record.record import Record

__all__ = ["Record"]
