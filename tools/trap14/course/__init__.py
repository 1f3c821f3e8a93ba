"""A class and its course site. The labs and the quizzes share this package.

class_list.py and roster.py read the list of students. download.py sorts a site's download into
submissions. owners.py alone decides which student each submission belongs to, and gradebook.py
writes the marks.
"""
