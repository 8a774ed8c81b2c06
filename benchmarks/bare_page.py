"""The yardstick for the dashboard's sliders: one slider and one chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

scale = st.slider("Scale", 1, 400, 50)
x = np.linspace(0, 1, 100)
st.plotly_chart(go.Figure(go.Scatter(x=x, y=np.sin(scale * x / 10))), key="chart")
