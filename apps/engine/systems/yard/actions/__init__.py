"""What people in a yard can lay hands on."""
