"""The spacecraft-bus simulator. Private: its interface is `eclipse-predictor simulate`."""
