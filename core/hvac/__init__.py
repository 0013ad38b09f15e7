"""Kinds of equipment, a module for each: `emitters` give heat to a room, and `systems` move its air."""
