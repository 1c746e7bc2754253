# For small ARM boards: fewer points and keyframes. docs/performance.md gives its cost and accuracy.
/**:
  ros__parameters:
    window.points: 800
    window.keyframes: 5
