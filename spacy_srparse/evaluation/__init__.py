"""Scores of predicted analyses against gold ones: brackets, attachments and relations."""
