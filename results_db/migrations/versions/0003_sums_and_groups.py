"""Sums, and an extreme for each value of other expressions."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    def key() -> list[sa.Column[str] | sa.Column[int]]:
        return [
            sa.Column("campaign_id", sa.Text, sa.ForeignKey("campaigns.id"), primary_key=True),
            sa.Column("vertices", sa.Integer, primary_key=True),
        ]

    op.create_table(
        "sums",
        *key(),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_table(
        "extremes_per",
        *key(),
        sa.Column("per", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("graphs", sa.BigInteger, nullable=False),
    )
