"""Stories from an owner's view, written from the rules and not from the code.

On 20 October the path wants 80% from 17:20 until about 06:10, and at 22:00 on 6 October it wants 10%.
On 6 October the Moon is in the window from about 21:15 until 02:00.
"""
