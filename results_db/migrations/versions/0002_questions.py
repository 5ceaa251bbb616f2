"""Tallies and extremes."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    def key() -> list[sa.Column[str] | sa.Column[int]]:
        return [
            sa.Column("campaign_id", sa.Text, sa.ForeignKey("campaigns.id"), primary_key=True),
            sa.Column("vertices", sa.Integer, primary_key=True),
        ]

    op.create_table(
        "tallies",
        *key(),
        sa.Column("cell", sa.Text, primary_key=True),
        sa.Column("graphs", sa.BigInteger, nullable=False),
        sa.Column("example", sa.Text, nullable=False),
    )
    op.create_table(
        "extremes",
        *key(),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("graphs", sa.BigInteger, nullable=False),
    )
