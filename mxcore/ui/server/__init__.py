"""What the server offers beside Streamlit: the socket of each visitor, downloads and static files."""
