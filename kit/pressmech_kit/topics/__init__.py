"""Drawings for the chapters that belong to no one paper."""
