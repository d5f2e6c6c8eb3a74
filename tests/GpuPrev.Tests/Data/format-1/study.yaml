version: 1
prevalence: uniform(0, 0.5)
se: [0.55, 0.9]
sp: 0.6
n: integers(50, 200)
n_se: 10
n_sp: choose(20, 50)
sets: 2
replicates: 10
methods: [sterne, bayes]
levels: [0.9, 0.95]
