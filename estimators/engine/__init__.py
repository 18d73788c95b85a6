"""What all likelihood models share: formulas, designs, gradients, fitting and inference."""
