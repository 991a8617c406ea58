"""The websocket server. It only carries requests to the service, and answers back."""
