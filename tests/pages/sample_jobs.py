"""Jobs for the pool's tests, in a module that a worker can import."""

import os
import time

from core.messages import InputError


def process_id(*ignored):
    print("noise on standard output")
    return os.getpid()


def deaf():
    time.sleep(3600)


def endless(progress):
    while True:
        progress(0.5, "Half way")
        time.sleep(0.01)


def refusing():
    raise InputError("The {what} is wrong.", id="wrong", what="<b>input</b>")


def swelling(content):
    held = []
    while len(held) < 100:
        held.append(content * 20_000_000)
        time.sleep(0.01)


def dying():
    os._exit(1)
