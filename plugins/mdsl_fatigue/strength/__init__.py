"""What a place can bear: the endurance limit, notch factors, mean-stress lines and the S-N line."""
