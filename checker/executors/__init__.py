"""Run tasks on local processes or on a Dask cluster, behind one interface. It knows nothing of claims."""
