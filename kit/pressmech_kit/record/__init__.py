"""The replication record: what each paper prints, held against what the book finds."""

from pressmech_kit.record.record import Record

__all__ = ["Record"]
