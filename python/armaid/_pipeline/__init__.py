"""The stages that `identify`, `forecast`, their panel forms and `backtest` share.

Each of those functions takes the same five steps, and only the last two are its own:

1. `options` checks the keywords.
2. `_data` reads the series, its regressors and any future.
3. `requests` joins the two, and adds what the dates decide.
4. One call of the core does the work.
5. The module of the result builds it from the core's record.
"""
