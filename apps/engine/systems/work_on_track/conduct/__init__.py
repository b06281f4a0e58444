"""What a good officer, controller and driver do about work on track."""
