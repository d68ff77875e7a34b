"""The workspaces, and the topics of those that have them. Lesson files use these names, so they stay."""

WORKSPACES = {
    "explore": "Explore",
    "algebra": "Algebra",
    "paths": "Paths",
    "distribution": "Distribution",
    "recording": "Recording",
}
TOPICS = {
    "algebra": {
        "plane": "The plane first",
        "table": "Multiplying 1, i, j, k",
        "calculator": "Calculator",
        "sandwich": "The sandwich PAP*",
        "order": "Order matters",
        "from-matrix": "Matrix to quaternion",
    },
    "paths": {
        "slerp": "Three ways from P to Q",
        "three-sphere": "The 3-sphere",
        "double-cover": "The double cover",
        "gimbal": "Gimbal lock",
    },
    "distribution": {
        "crowd": "The experiment",
        "derivation": "Why F(θ) = (1 − cos θ)/π",
        "wrong-ways": "Wrong ways to be random",
        "symmetry": "Symmetry",
    },
}

# A page is a topic, or a workspace that has none.
WORKSPACE_OF_PAGE = {page: workspace for workspace in WORKSPACES for page in TOPICS.get(workspace, (workspace,))}
