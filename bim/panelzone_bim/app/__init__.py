"""`panelzone review`: a local web app on a project folder, whose plain files are all the state there is."""
