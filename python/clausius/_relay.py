"""The program that the command starts, as: python _relay.py SOCKET

It hands its standard input and output to the process that has the step, which
then speaks the protocol directly. It imports little, so as to start at once.
"""
import socket
import sys

if __name__ == "__main__":
    with socket.socket(socket.AF_UNIX) as caller:
        caller.connect(sys.argv[1])
        socket.send_fds(caller, [b"."], [0, 1])
        caller.recv(1)  # until the caller has done
