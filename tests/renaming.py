from freshroute.model.editing.case_edits import update_rows


def rename_row(project, table, row, name):
    return update_rows(project, table, {row: {"name": name}})
