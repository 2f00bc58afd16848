// Times LEMON on a DIMACS file: lemon simplex|scaling FILE REPEATS.
// Prints the least cost and the median time, building the solver included.
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Graph = lemon::SmartDigraph;

// Amounts and costs are 32-bit, LEMON's default and its fastest.
struct Problem {
    Graph graph;
    Graph::ArcMap<int> lower{graph}, upper{graph}, cost{graph};
    Graph::NodeMap<int> supply{graph};
};

template <class Solver> bool solve(const Problem &problem, long long &cost) {
    Solver solver(problem.graph);
    solver.lowerMap(problem.lower).upperMap(problem.upper);
    solver.costMap(problem.cost).supplyMap(problem.supply);
    if (solver.run() != Solver::OPTIMAL) return false;
    cost = solver.template totalCost<long long>();
    return true;
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    Problem problem;
    std::ifstream file(argv[2]);
    lemon::readDimacsMin(file, problem.graph, problem.lower, problem.upper, problem.cost,
                         problem.supply);
    auto method = std::string(argv[1]) == "simplex" ? solve<lemon::NetworkSimplex<Graph>>
                                                    : solve<lemon::CostScaling<Graph>>;
    long long cost = 0;
    std::vector<double> seconds(std::stoi(argv[3]));
    for (double &time : seconds) {
        std::clock_t start = std::clock();
        if (!method(problem, cost)) return 3;
        time = double(std::clock() - start) / CLOCKS_PER_SEC;
    }
    std::sort(seconds.begin(), seconds.end());
    std::cout << "{\"objective\": " << cost << ", \"seconds\": " << seconds[seconds.size() / 2]
              << "}\n";
}
