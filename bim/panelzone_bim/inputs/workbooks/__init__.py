"""XLSX workbooks as Excel shows them.

The XML is read here because no library gives, in one streaming pass, a cell's saved value and whether it is a formula,
struck through, merged or filtered. openpyxl must hold the whole sheet for those, and cannot open Strict OOXML.
"""
